"""Tables, BAPLIE, STAF and plan bundles: bytes in, typed values out."""
