"""The page for the family: a trainee's course in everyday words."""
