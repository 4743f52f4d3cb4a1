// The dashboard: asks for a token if one is needed, keeps the list fresh, and shows what the address names,
// which is a run's id or else the form.
import "../common/style.css";
import "./dashboard.css";
import { byId, fill, refill } from "../common/dom.js";
import { apiEvents, asApiError, callApi, hasToken, poll, setToken } from "./client.js";
import { CreateForm } from "./form.js";
import { RunList } from "./list.js";
import { RunView } from "./run.js";
import { keepSeatTokens } from "./seats.js";

const LIST_PAUSE = 1000;

class Dashboard {
    constructor() {
        this.list = new RunList();
        /**
         * Made once, so that it keeps what was typed.
         * @type {CreateForm | undefined}
         */
        this.form = undefined;
        this.listing = new AbortController();
        this.viewing = new AbortController();
        this.token = /** @type {HTMLInputElement} */ (byId("token"));

        addEventListener("hashchange", () => this.showView());
        apiEvents.addEventListener("denied", () => this.askForToken());
        byId("sign-in").addEventListener("submit", (event) => {
            event.preventDefault();
            setToken(this.token.value.trim());
            this.token.value = "";
            this.open();
        });
    }

    askForToken() {
        this.listing.abort();
        this.viewing.abort();
        this.setOpen(false);
        fill(byId("token-error"), hasToken() && "The mediator refused that token.");
        this.token.focus();
    }

    open() {
        this.listing.abort();
        this.listing = new AbortController();
        poll(() => this.refresh(), LIST_PAUSE, this.listing.signal);
    }

    /**
     * @private
     * @param {boolean} open
     */
    setOpen(open) {
        byId("sign-in").hidden = open;
        byId("workspace").hidden = !open;
        byId("new-run").hidden = !open;
    }

    /** @private */
    async refresh() {
        try {
            await this.list.refresh();
            this.form ??= await this.makeForm();
            refill(byId("connection"));
            if (byId("workspace").hidden) {
                this.setOpen(true);
                this.showView();
            }
        } catch (error) {
            const { status, message } = asApiError(error);
            refill(byId("connection"), status !== 401 && `${message} Trying again…`);
        }
        return true;
    }

    /** @private */
    async makeForm() {
        const [games, choices] = await Promise.all([callApi("GET", "games"), callApi("GET", "choices")]);
        return new CreateForm({ ...games, ...choices }, (run) => {
            keepSeatTokens(run);
            location.hash = run.id;
        });
    }

    /** @private */
    showView() {
        if (!this.form || byId("workspace").hidden) {
            return;
        }
        this.viewing.abort();
        this.viewing = new AbortController();
        const id = location.hash.match(/^#([0-9a-f]{16})$/)?.[1] ?? "";
        this.list.select(id);
        scrollTo(0, 0);
        if (id === "") {
            fill(byId("view"), this.form.node);
            this.form.heading.focus({ preventScroll: true });
            return;
        }
        const view = new RunView(id, () => {
            this.list.remove(id);
            location.replace("#new");
        });
        fill(byId("view"), view.node);
        view.follow(this.viewing.signal);
    }
}

/** The page's own status says whether a token is wanted, in browsers that tell it. */
function cameWithRefusal() {
    const [visit] = performance.getEntriesByType("navigation");
    return visit?.toJSON().responseStatus === 401;
}

if (cameWithRefusal() && !hasToken()) {
    new Dashboard().askForToken();
} else {
    new Dashboard().open();
}
