"""Word alignment on arrays of ids (`ibm`, `hmm`), and sentence alignment (`gale_church`)."""
