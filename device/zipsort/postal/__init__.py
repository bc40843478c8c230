"""Country formats, decoding, the directory of valid codes and the sort plan."""
