"""What the decoder ml solved, or could not."""
