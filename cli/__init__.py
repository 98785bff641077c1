"""The command line. Its modules are private; its commands, flags and JSON are the interface."""
