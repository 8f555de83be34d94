"""Live homework: who may check what and when, and what a check tells them."""
