"""The paper's figures, and sweeps over many pairs."""
