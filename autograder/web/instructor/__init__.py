"""The instructor's app: a week of homework in a browser, on the files that the commands use."""
