"""The shipped series, and the reader of your own files."""
