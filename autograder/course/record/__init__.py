"""record.sqlite: what each student was asked, what they answered, and the instructor's word."""
