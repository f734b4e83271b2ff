// The editor loads its test entry with `require`.
exports.run = async () => (await import("./run-mocha.js")).runMocha();
