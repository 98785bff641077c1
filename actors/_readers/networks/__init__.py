"""The formats that graph libraries and drawing tools exchange."""
