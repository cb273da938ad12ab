"""What lies under every reader: archives, compression, encodings, XML and JSON Lines."""
