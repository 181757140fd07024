"""Where names stand in a document, and changes that reach all those places."""
