"""Voorgift: handicaps for Dutch round and flat-bottomed yachts."""
