/** Finds, in a module's text, a logger that takes its name from the module. */
export const LOGS_BY_NAME =
  /log\w*\(\s*(?:name\s*=\s*)?(?:f["']\{|["'][%{][^"']*["']\W+(?:format\()?)?(?:[\w.()]*\.)?__(?:name|package|module|spec)__|structlog\.get_?[lL]ogger\(\)|^from loguru /im;
