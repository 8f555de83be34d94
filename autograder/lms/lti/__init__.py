"""LTI 1.3: launches from an LMS, and grades passed back. All but `users` need the lti extra."""
