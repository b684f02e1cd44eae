"""The TCF rule of H. Vreedenburgh, Schip en Werf 30 (1963) no. 7. Sections are the paper's."""
