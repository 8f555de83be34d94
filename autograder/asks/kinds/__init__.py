"""One module for each kind of question. The registry finds each by its `KIND`."""
