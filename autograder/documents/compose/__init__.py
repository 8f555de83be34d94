"""What goes on each kind of page, as a Document. Nothing here knows about paper."""
