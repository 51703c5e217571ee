/** @type {string} */
export declare const wasmBase64: string;
