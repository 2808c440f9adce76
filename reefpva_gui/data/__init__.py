"""The screens on which counts are entered, imported and looked over."""
