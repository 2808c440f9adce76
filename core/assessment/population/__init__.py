"""The population models that viability, forecasts, their tests and actions all fit."""
