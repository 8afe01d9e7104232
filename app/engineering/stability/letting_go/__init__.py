"""The parts of the jettison calculation: cargo, waves, motion and figures."""
