"""Each kind of block, cut into the slices that fill a page."""
