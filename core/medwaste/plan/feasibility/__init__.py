"""Proofs that no plan exists, and the bounds that they and the MILPs rest on."""
