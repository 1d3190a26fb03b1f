"""The command line and the HTTP interfaces."""
