"""The Pyomo models: pickup days, the exact method and the elastic model."""

from medwaste.milp.pyomo_import import import_pyomo

import_pyomo()
