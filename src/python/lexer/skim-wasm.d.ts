/** What `#skim-wasm` holds: `wasm/skim.ts`, compiled by the build, in base 64. */
declare const base64: string;
export default base64;
