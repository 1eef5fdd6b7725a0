"""From a record to the data that the page and the pictures show."""
