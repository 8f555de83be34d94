"""The app's routes, a module for each part of the week."""
