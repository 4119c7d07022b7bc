/** The standard library's reorganisation from Python 2 to 3, as a layout. */
export const PYTHON3_LAYOUT = `
[moves]
__builtin__ = "builtins"
_winreg = "winreg"
anydbm = "dbm"
BaseHTTPServer = "http.server"
CGIHTTPServer = "http.server"
commands = "subprocess"
ConfigParser = "configparser"
Cookie = "http.cookies"
cookielib = "http.cookiejar"
copy_reg = "copyreg"
cPickle = "pickle"
cStringIO = "io"
Dialog = "tkinter.dialog"
DocXMLRPCServer = "xmlrpc.server"
dumbdbm = "dbm.dumb"
dummy_thread = "_dummy_thread"
exceptions = "builtins"
FileDialog = "tkinter.filedialog"
gdbm = "dbm.gnu"
htmlentitydefs = "html.entities"
HTMLParser = "html.parser"
httplib = "http.client"
markupbase = "_markupbase"
Queue = "queue"
repr = "reprlib"
robotparser = "urllib.robotparser"
ScrolledText = "tkinter.scrolledtext"
SimpleDialog = "tkinter.simpledialog"
SimpleHTTPServer = "http.server"
SimpleXMLRPCServer = "xmlrpc.server"
SocketServer = "socketserver"
StringIO = "io"
thread = "_thread"
Tix = "tkinter.tix"
tkColorChooser = "tkinter.colorchooser"
tkCommonDialog = "tkinter.commondialog"
Tkconstants = "tkinter.constants"
Tkdnd = "tkinter.dnd"
tkFileDialog = "tkinter.filedialog"
tkFont = "tkinter.font"
Tkinter = "tkinter"
tkMessageBox = "tkinter.messagebox"
tkSimpleDialog = "tkinter.simpledialog"
ttk = "tkinter.ttk"
urllib2 = "urllib.request"
urlparse = "urllib.parse"
UserDict = "collections"
UserList = "collections"
UserString = "collections"
whichdb = "dbm"
xmlrpclib = "xmlrpc.client"

"email.base64MIME" = "email.base64mime"
"email.Charset" = "email.charset"
"email.Encoders" = "email.encoders"
"email.Errors" = "email.errors"
"email.FeedParser" = "email.feedparser"
"email.Generator" = "email.generator"
"email.Header" = "email.header"
"email.Iterators" = "email.iterators"
"email.Message" = "email.message"
"email.MIMEAudio" = "email.mime.audio"
"email.MIMEBase" = "email.mime.base"
"email.MIMEImage" = "email.mime.image"
"email.MIMEMessage" = "email.mime.message"
"email.MIMEMultipart" = "email.mime.multipart"
"email.MIMENonMultipart" = "email.mime.nonmultipart"
"email.MIMEText" = "email.mime.text"
"email.Parser" = "email.parser"
"email.quopriMIME" = "email.quoprimime"
"email.Utils" = "email.utils"

"ConfigParser:SafeConfigParser" = "configparser:ConfigParser"
"urllib:basejoin" = "urllib.parse:urljoin"
"UserDict:IterableUserDict" = "collections:UserDict"

[modules]
"collections.abc" = [
  "collections:AsyncGenerator", "collections:AsyncIterable", "collections:AsyncIterator", "collections:Awaitable",
  "collections:ByteString", "collections:Callable", "collections:Collection", "collections:Container",
  "collections:Coroutine", "collections:Generator", "collections:Hashable", "collections:ItemsView",
  "collections:Iterable", "collections:Iterator", "collections:KeysView", "collections:Mapping",
  "collections:MappingView", "collections:MutableMapping", "collections:MutableSequence", "collections:MutableSet",
  "collections:Reversible", "collections:Sequence", "collections:Set", "collections:Sized",
  "collections:ValuesView",
]
"urllib.error" = ["urllib:ContentTooShortError", "urllib2:HTTPError", "urllib2:URLError"]
"urllib.parse" = [
  "urllib:quote", "urllib:quote_plus", "urllib:splitattr", "urllib:splithost", "urllib:splitnport",
  "urllib:splitpasswd", "urllib:splitport", "urllib:splitquery", "urllib:splittag", "urllib:splittype",
  "urllib:splituser", "urllib:splitvalue", "urllib:unquote", "urllib:unquote_plus", "urllib:unwrap",
  "urllib:urlencode", "urllib2:quote", "urllib2:splitattr", "urllib2:splithost", "urllib2:splitpasswd",
  "urllib2:splitport", "urllib2:splittag", "urllib2:splittype", "urllib2:splituser", "urllib2:splitvalue",
  "urllib2:unquote", "urllib2:unwrap",
]
"urllib.request" = [
  "urllib:FancyURLopener", "urllib:ftpcache", "urllib:ftperrors", "urllib:ftpwrapper",
  "urllib:getproxies", "urllib:getproxies_environment", "urllib:localhost", "urllib:MAXFTPCACHE",
  "urllib:noheaders", "urllib:pathname2url", "urllib:proxy_bypass", "urllib:proxy_bypass_environment",
  "urllib:thishost", "urllib:url2pathname", "urllib:urlcleanup", "urllib:urlopen", "urllib:URLopener",
  "urllib:urlretrieve", "urllib2:AbstractBasicAuthHandler", "urllib2:AbstractDigestAuthHandler",
  "urllib2:AbstractHTTPHandler", "urllib2:BaseHandler", "urllib2:build_opener", "urllib2:CacheFTPHandler",
  "urllib2:FileHandler", "urllib2:FTPHandler", "urllib2:ftpwrapper", "urllib2:getproxies",
  "urllib2:HTTPBasicAuthHandler", "urllib2:HTTPCookieProcessor", "urllib2:HTTPDefaultErrorHandler",
  "urllib2:HTTPDigestAuthHandler", "urllib2:HTTPErrorProcessor", "urllib2:HTTPHandler", "urllib2:HTTPPasswordMgr",
  "urllib2:HTTPPasswordMgrWithDefaultRealm", "urllib2:HTTPRedirectHandler", "urllib2:HTTPSHandler",
  "urllib2:install_opener", "urllib2:localhost", "urllib2:OpenerDirector", "urllib2:parse_http_list",
  "urllib2:parse_keqv_list", "urllib2:proxy_bypass", "urllib2:ProxyBasicAuthHandler",
  "urllib2:ProxyDigestAuthHandler", "urllib2:ProxyHandler", "urllib2:Request", "urllib2:request_host",
  "urllib2:UnknownHandler", "urllib2:url2pathname", "urllib2:urlopen",
]
"urllib.response" = [
  "urllib:addbase", "urllib:addclosehook", "urllib:addinfo", "urllib:addinfourl", "urllib2:addinfourl",
]
`;

/** The public names that did not go along with their module. */
export const PYTHON3_LOST_NAMES: Record<string, string> = {
  __builtin__:
    "apply basestring buffer cmp coerce execfile file intern long raw_input reduce reload unichr unicode xrange",
  commands: "getstatus mk2arg mkarg",
  Cookie: "Cookie SerialCookie SmartCookie",
  cPickle: "BadPickleGet UnpickleableError",
  cStringIO: "InputType OutputType",
  exceptions: "StandardError",
  HTMLParser: "HTMLParseError attrfind locatestarttagend tagfind",
  httplib: "FakeSocket HTTP HTTPS LineAndFileWrapper MAXAMOUNT",
  SimpleXMLRPCServer: "remove_duplicates",
  Tkinter: "At AtEnd AtInsert AtSelFirst AtSelLast Studbutton Tributton",
  urllib: "always_safe reporthook toBytes",
  urllib2: "randombytes toBytes",
  urlparse: "MAX_CACHE_SIZE ResultMixin",
  UserDict: "DictMixin",
  UserString: "MutableString",
  xmlrpclib: "SlowParser",
};
