"""Software strings: files of keys and values, most of them with one language to a file."""
