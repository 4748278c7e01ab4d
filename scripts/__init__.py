"""Commands that build and maintain the book. The Makefile calls them."""
