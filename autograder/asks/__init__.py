"""What a student can be asked to find. Each kind of question is one module in `kinds`."""
