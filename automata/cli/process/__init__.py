"""How the process ends: on a signal, or out of memory."""
