"""How often masts fail, and whether their sites are windier than they were designed for."""
