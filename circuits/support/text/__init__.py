"""Values as people type them, and names and numbers as they read them."""
