"""The entry point of the `gateway` command."""

import gc


def main() -> None:
    # Imports and large files make many objects and little garbage. At its usual pace the
    # collector would spend a fifth of a run looking through them.
    gc.set_threshold(200_000)
    from gateway import cli

    gc.freeze()
    try:
        cli.main()
    finally:
        gc.freeze()  # Or the interpreter would look through them all once more as it exits.


if __name__ == "__main__":
    main()
