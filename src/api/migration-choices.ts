/** Apart from the rest of the API, since the command line needs them before it knows its command. */
export { STRING_MODES, STYLES } from "../scan/settings.js";
