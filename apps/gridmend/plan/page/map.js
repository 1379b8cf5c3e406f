// The map. Leaflet pans and zooms it, and one canvas draws it, which keeps large networks smooth.

// A tree from the sources, with depth across and its leaves evenly spaced.
function drawnLayout() {
    const neighbours = plan.nodes.map(() => []);
    for (const [from, to] of plan.links.filter(link => link[2])) {
        neighbours[from].push(to);
        neighbours[to].push(from);
    }
    const depth = [], children = plan.nodes.map(() => []), roots = [], order = [];
    const numbers = [...plan.nodes.keys()];
    for (const root of [...numbers.filter(node => plan.nodes[node].source), ...numbers]) {
        if (depth[root] !== undefined) continue;
        depth[root] = 0;
        roots.push(root);
        for (let next = order.push(root) - 1; next < order.length; ++next) {
            for (const other of neighbours[order[next]]) {
                if (depth[other] !== undefined) continue;
                depth[other] = depth[order[next]] + 1;
                children[order[next]].push(other);
                order.push(other);
            }
        }
    }
    const leaves = [], first = [];
    for (const node of [...order].reverse()) {
        leaves[node] = children[node].reduce((sum, child) => sum + leaves[child], 0) || 1;
    }
    const share = (nodes, start) => nodes.reduce((at, node) => (first[node] = at) + leaves[node], start);
    const height = share(roots, 0), width = depth.reduce((a, b) => Math.max(a, b), 1);
    for (const node of order) share(children[node], first[node]);
    return numbers.map(node => [1.6 * depth[node] / width, -(first[node] + leaves[node] / 2) / height]);
}

// Points on a plane, for nodes, jobs and the places where crews start.
function locate() {
    const origin = plan.nodes[0].at;
    const flat = ([lon, lat]) =>
        [((lon - origin[0] + 540) % 360 - 180) * Math.cos(origin[1] * Math.PI / 180), lat - origin[1]];
    const nodes = origin ? plan.nodes.map(node => flat(node.at)) : drawnLayout();
    const middle = ([a, b]) => [0, 1].map(axis => (nodes[a][axis] + nodes[b][axis]) / 2);
    const jobs = plan.jobs.map(job => "link" in job ? middle(plan.links[job.link]) : nodes[job.node]);
    const yards = plan.crews.map(crew => {
        const first = jobs[crew.jobs[0]];
        if (first && plan.jobs[crew.jobs[0]].action === "continue") return first;
        return origin && crew.at ? flat(crew.at) : nodes[crew.node] || first;
    });
    return {nodes, jobs, yards};
}

class RecoveryMap {
    constructor(box, onPick) {
        this.box = box;
        this.canvas = box.querySelector("canvas");
        this.points = locate();
        this.day = 0;
        this.routes = [];
        const all = [...this.points.nodes, ...this.points.yards.filter(Boolean)];
        const extreme = pick => [0, 1].map(axis => all.reduce((x, at) => pick(x, at[axis]), all[0][axis]));
        const [low, high] = [extreme(Math.min), extreme(Math.max)];
        this.middle = [0, 1].map(axis => (low[axis] + high[axis]) / 2);
        this.scale = 1 / Math.max((high[0] - low[0]) / (box.clientWidth - 50),
                                  (high[1] - low[1]) / (box.clientHeight - 40), 1e-9);
        const demands = plan.nodes.map(node => (node.demand || 0) / (plan.layers[node.layer]?.total || 1));
        const largest = demands.reduce((a, b) => Math.max(a, b)) || 1;
        const widest = Math.min(11, 3 + 120 / Math.sqrt(demands.filter(Boolean).length));
        this.radii = demands.map(demand => demand && 2 + (widest - 2) * Math.sqrt(demand / largest));
        this.mended = plan.links.map(() => 0);
        for (const job of plan.jobs) if ("link" in job && !("chance" in job)) this.mended[job.link] = job.end;
        this.suspects = [...plan.jobs.keys()].filter(job => "chance" in plan.jobs[job])
            .sort((one, other) => plan.jobs[one].chance - plan.jobs[other].chance);

        box.addEventListener("click", event => this.dragged || this.pickAt(event, onPick));
        new ResizeObserver(() => this.draw()).observe(box);
        if (!window.L) return;
        this.leaflet = L.map(box, {crs: L.CRS.Simple, center: [0, 0], zoom: 0, minZoom: -1, maxZoom: 12,
                                   zoomSnap: 0, zoomAnimation: false, attributionControl: false});
        this.leaflet.on("move zoom", () => this.draw());
        this.leaflet.on("dragstart", () => { this.dragged = true; });
        box.addEventListener("pointerdown", () => { this.dragged = false; }, true);
    }

    // One layer is shown at a time, since they lie on top of each other.
    shows(sort, number) {
        return layerOf(sort, number) === this.layer;
    }

    // A function from the plane to pixels. Leaflet's units are the pixels of the first view.
    projection() {
        const zoom = this.leaflet ? 2 ** this.leaflet.getZoom() : 1, scale = zoom * this.scale;
        const centre = this.leaflet ? this.leaflet.getCenter() : {lng: 0, lat: 0};
        const left = this.box.clientWidth / 2 - zoom * centre.lng;
        const top = this.box.clientHeight / 2 + zoom * centre.lat;
        return ([x, y]) => [left + scale * (x - this.middle[0]), top - scale * (y - this.middle[1])];
    }

    focus(point) {
        this.marked = point;
        const [x, y] = [0, 1].map(axis => this.scale * (point[axis] - this.middle[axis]));
        this.leaflet?.setView([y, x], Math.max(this.leaflet.getZoom(), 2), {animate: false});
        this.draw();
    }

    pickAt(event, onPick) {
        const project = this.projection(), corner = this.box.getBoundingClientRect();
        let nearest = 24, picked;
        for (const sort of ["jobs", "nodes"]) {
            this.points[sort].forEach((point, number) => {
                const [x, y] = project(point), isPlain = sort === "nodes" && !plan.nodes[number].demand;
                const distance = Math.hypot(corner.left + x - event.clientX, corner.top + y - event.clientY);
                if (distance + 8 * isPlain >= nearest || !this.shows(sort, number)) return;
                nearest = distance + 8 * isPlain;
                picked = [sort, number];
            });
        }
        if (!picked) return;
        this.marked = this.points[picked[0]][picked[1]];
        onPick(...picked);
        this.draw();
    }

    draw() {
        const ratio = window.devicePixelRatio, {clientWidth: width, clientHeight: height} = this.box;
        Object.assign(this.canvas, {width: ratio * width, height: ratio * height});
        const pen = this.pen = this.canvas.getContext("2d"), project = this.projection();
        pen.scale(ratio, ratio);
        this.isInView = ([x, y]) => x > -20 && y > -20 && x < width + 20 && y < height + 20;
        this.drawNetwork(this.points.nodes.map(project));
        this.drawWork(this.points.jobs.map(project), this.points.yards.map(at => at && project(at)));
        if (this.marked) this.stroke("#009e73", 3, () => pen.arc(...project(this.marked), 14, 0, 7));
    }

    stroke(colour, lineWidth, trace) {
        Object.assign(this.pen, {strokeStyle: colour, lineWidth}).beginPath();
        trace();
        this.pen.stroke();
    }

    drawNetwork(at) {
        const pen = this.pen, isLit = node => (plan.nodes[node].on ?? Infinity) <= this.day;
        const stateOf = ([from, to, closed], number) =>
            !closed ? 0 : isLit(from) && isLit(to) && this.mended[number] <= this.day ? 2 : 1;
        ["#d5dae1", "#7a828e", "#e0a100"].forEach((colour, state) => this.stroke(colour, 1, () => {
            plan.links.forEach((link, number) => {
                if (stateOf(link, number) !== state || !this.shows("links", number)) return;
                pen.moveTo(...at[link[0]]);
                pen.lineTo(...at[link[1]]);
            });
        }));
        at.forEach((point, node) => {
            if (!this.radii[node] || !this.isInView(point) || !this.shows("nodes", node)) return;
            pen.fillStyle = isLit(node) ? "#f0b400b0" : "#2b3442b0";
            pen.beginPath();
            pen.arc(...point, this.radii[node], 0, 7);
            pen.fill();
        });
        pen.fillStyle = "#1c2430";
        at.forEach(([x, y], node) =>
            plan.nodes[node].source && this.shows("nodes", node) && pen.fillRect(x - 5, y - 5, 10, 10));
    }

    drawWork(at, yards) {
        const pen = this.pen, arm = plan.jobs.length > 300 ? 2 : 4;
        for (const crew of this.routes) {
            this.stroke(`hsl(${200 + 137.5 * crew} 70% 38%)`, this.routes.length > 20 ? 1 : 2, () => {
                for (const point of [yards[crew], ...plan.crews[crew].jobs.map(job => at[job])]) {
                    if (point) pen.lineTo(...point);
                }
            });
        }
        const isShown = job => plan.jobs[job].end > this.day && !isScouting(plan.jobs[job]) &&
                               this.isInView(at[job]) && this.shows("jobs", job);
        for (const job of this.suspects.filter(isShown)) {
            const {chance} = plan.jobs[job], side = (this.suspects.length > 1000 ? 3 : 6) * (1 + chance);
            pen.fillStyle = chanceColour(chance);
            pen.fillRect(at[job][0] - side / 2, at[job][1] - side / 2, side, side);
        }
        this.stroke("#c8102e", arm / 2, () => at.forEach(([x, y], job) => {
            if (!isShown(job) || "chance" in plan.jobs[job]) return;
            for (const side of [-arm, arm]) {
                pen.moveTo(x - arm, y - side);
                pen.lineTo(x + arm, y + side);
            }
        }));
        Object.assign(pen, {fillStyle: "#0072b2", strokeStyle: "#fff", lineWidth: 1});
        plan.crews.forEach((crew, number) => {
            const stop = crew.jobs.findIndex(job => plan.jobs[job].end > this.day);
            if (stop < 0) return;
            const job = plan.jobs[crew.jobs[stop]], to = at[crew.jobs[stop]];
            const from = at[crew.jobs[stop - 1]] || yards[number];
            const part = Math.min(1, Math.max(0, (this.day - job.leave + 1e-9) / (job.trip + 1e-9)));
            const [x, y] = [0, 1].map(axis => from[axis] + part * (to[axis] - from[axis]));
            const triangle = new Path2D(`M${x} ${y - 8}l7 12h-14z`);
            pen.fill(triangle);
            pen.stroke(triangle);
        });
    }
}

