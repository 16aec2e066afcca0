"""Answer keys, checking, marking, the course folder and the command line."""
