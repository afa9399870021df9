"""Users' equations and inequalities in N, K, d, n, k and q, tested against computed values."""
