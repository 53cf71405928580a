"""Files: from bytes to what they hold. They know formats, and nothing of what columns mean."""
