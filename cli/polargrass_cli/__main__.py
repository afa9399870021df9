"""`python -m polargrass_cli`."""

from polargrass_cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
