// Read by both kernels: this file is also valid TypeScript.

/** Where the bins' weights leave a smaller share of the power, what is left is leakage, and is not scaled up. */
export const LEAST_WEIGHT = 0.01;
