"""oledd-setup: the conversation that takes a panel from its wires to a picture at boot."""
