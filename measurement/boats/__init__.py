"""The register: finding a boat, her page, and her particulars."""
