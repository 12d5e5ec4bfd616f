"""One bin: does this fit, and where? Oracles, fillers and the verifier."""
