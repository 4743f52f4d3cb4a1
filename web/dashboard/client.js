// Calls to the daemon's API, with the operator token if there is one.
import { parseJson } from "../common/format.js";

const TOKEN_KEY = "operator-token";

/** The daemon refused a request, or with status 0 was not reached. */
export class ApiError extends Error {
    /**
     * @param {number} status
     * @param {Problem} problem
     */
    constructor(status, { detail, field }) {
        super(detail);
        this.status = status;
        this.field = field;
    }
}

/** Fires "denied" when the daemon wants another token. */
export const apiEvents = new EventTarget();

export function hasToken() {
    return sessionStorage.getItem(TOKEN_KEY) !== null;
}

/** @param {string} token */
export function setToken(token) {
    sessionStorage.setItem(TOKEN_KEY, token);
}

/** The daemon's address, which a proxy may have put under a path. */
export function daemonUrl() {
    return new URL(".", location.href).href.replace(/\/$/, "");
}

/**
 * Gives the reply's JSON, or null if it has none or is a "not yet". Throws an ApiError.
 * @param {string} method
 * @param {string} path below /v1
 * @param {object} [body]
 */
export async function callApi(method, path, body) {
    const token = sessionStorage.getItem(TOKEN_KEY);
    const headers = {
        ...(token !== null && { Authorization: `Bearer ${token}` }),
        ...(body && { "Content-Type": "application/json" }),
    };
    let reply;
    try {
        reply = await fetch(`${daemonUrl()}/v1/${path}`, {
            method,
            headers,
            body: JSON.stringify(body),
            cache: "no-store",
        });
        if (reply.ok) {
            return reply.status === 202 || reply.status === 204 ? null : parseJson(await reply.text());
        }
    } catch {
        throw new ApiError(0, { detail: "The mediator does not answer." });
    }
    if (reply.status === 401) {
        apiEvents.dispatchEvent(new Event("denied"));
    }
    // A proxy's refusal is no problem document.
    const problem = await reply.json().catch(() => null);
    throw new ApiError(reply.status, { detail: `The reply was HTTP ${reply.status}.`, ...problem });
}

/**
 * What went wrong with a call. Anything else is a fault in the page, and is thrown on.
 * @param {unknown} error
 */
export function asApiError(error) {
    if (error instanceof ApiError) {
        return error;
    }
    throw error;
}

/**
 * Runs `step` now and after each pause, until it gives false or `signal` ends it. A hidden tab asks nothing,
 * and a slow daemon is asked less often.
 * @param {() => Promise<boolean>} step
 * @param {number} pause in milliseconds
 * @param {AbortSignal} signal
 */
export async function poll(step, pause, signal) {
    while (!signal.aborted) {
        const start = performance.now();
        if (!document.hidden && !(await step())) {
            return;
        }
        await new Promise((resolve) => setTimeout(resolve, Math.max(pause, performance.now() - start)));
    }
}
