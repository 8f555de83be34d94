"""From a roster to each student's own sheet, printed."""
