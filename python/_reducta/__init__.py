"""The native half of `reducta`. It stands apart so that the command starts without importing the rest."""
