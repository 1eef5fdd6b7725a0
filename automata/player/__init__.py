"""The player: a page that shows a recorded run, live, saved or in a notebook."""
