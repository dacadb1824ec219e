"""What comes in from outside: recordings, users' tables, and the example trainee."""
