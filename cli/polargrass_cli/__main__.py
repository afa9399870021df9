"""`python -m polargrass_cli`."""

from polargrass_cli.main import script

if __name__ == "__main__":
    raise SystemExit(script())
