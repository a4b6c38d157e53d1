// Read by both kernels: this file is valid as TypeScript and as AssemblyScript.

/** Keeps PCEN's products finite under any scale and gain. */
export const PCEN_CEILING = 1e37;
