"""What everything else leans on: values, words, files, seeds, limits and errors."""
