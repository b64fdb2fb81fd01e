"""The Pyomo models: pickup days, the exact method and the elastic model."""
