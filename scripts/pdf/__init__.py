"""What turns the built pages into one printable document."""
