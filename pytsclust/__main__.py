"""``python -m pytsclust``: the command line."""

from pytsclust.cli._main import main

if __name__ == "__main__":
    main()
