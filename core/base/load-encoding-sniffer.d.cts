declare function load(): typeof import('html-encoding-sniffer');
export = load;
