"""What can be known of a code without running it."""
