"""What figures are made of: members, supports, arrows, dimensions and keys."""
