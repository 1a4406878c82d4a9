"""The web console and the JSON API: a second face over the operations of the command line."""
