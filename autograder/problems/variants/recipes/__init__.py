"""From a file with random values, and a throw of the dice, to one problem."""
