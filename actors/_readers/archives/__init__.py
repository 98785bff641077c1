"""Files that hold other files: zip and tar archives, and Excel workbooks."""
