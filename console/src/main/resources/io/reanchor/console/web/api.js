// The console's HTTP API, as the page uses it. The token lasts as long as the tab.

/** The console answered, and said no. */
export class Refusal extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

export const account = {
  get token() {
    return sessionStorage.getItem("reanchor.token") ?? "";
  },
  set token(token) {
    sessionStorage.setItem("reanchor.token", token);
  },
  get name() {
    return localStorage.getItem("reanchor.name") ?? "";
  },
  set name(name) {
    localStorage.setItem("reanchor.name", name);
  },
};

/** The console did not answer. A class of its own, so that a fault in the page is never taken for that. */
class CutOff extends Error {}

function cutOff(cause) {
  throw new CutOff(cause.message, { cause });
}

async function request(path, { body, patience = 5_000 } = {}) {
  const response = await fetch(`api/v1/${path}`, {
    method: body ? "POST" : "GET",
    body: body && JSON.stringify(body),
    headers: {
      ...(body && { "Content-Type": "application/json" }),
      ...(account.token && { Authorization: `Bearer ${account.token}` }),
    },
    signal: AbortSignal.timeout(patience),
  }).catch(cutOff);
  if (response.ok) return response;
  const problem = await response.json().catch(() => null);
  if (!problem?.detail) throw new CutOff(`HTTP ${response.status}`);
  throw new Refusal(response.status, problem.detail);
}

export const get = async (path, options) => (await request(path, options)).json().catch(cutOff);

export const isCutOff = (error) => error instanceof CutOff;

const withQuery = (path, query = {}) =>
  `${path}?${new URLSearchParams(Object.entries(query).filter(([, value]) => value != null && value !== ""))}`;

/** One region's part of the API, and the addresses of its views in the page. */
export class RegionApi {
  #network = null;

  constructor(name) {
    this.name = name;
    this.path = `regions/${encodeURIComponent(name)}`;
  }

  get(path, query) {
    return get(withQuery(`${this.path}/${path}`, query), { patience: 60_000 });
  }

  /** The network, fetched again only when its version changes. */
  async network(version) {
    if (this.#network?.version !== version) this.#network = await this.get("network");
    return this.#network;
  }

  command(fields) {
    return get(`${this.path}/commands`, { body: { ...fields, who: account.name || undefined }, patience: 30_000 });
  }

  async download(path, fileName) {
    const url = URL.createObjectURL(await (await request(`${this.path}/${path}`, { patience: 60_000 })).blob());
    Object.assign(document.createElement("a"), { href: url, download: fileName }).click();
    URL.revokeObjectURL(url);
  }

  href(...parts) {
    return `#/${[this.name, ...parts].map(encodeURIComponent).join("/")}`;
  }
}
