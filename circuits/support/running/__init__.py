"""What long work needs: seeds, progress and a paused garbage collector."""
