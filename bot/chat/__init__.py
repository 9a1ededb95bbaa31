"""The conversation, free of any transport: an event in, actions out."""
